"""The rules of the leagues. This code is handed a transaction and the time, and knows no sockets."""
