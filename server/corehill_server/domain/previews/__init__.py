"""What links' previews and warriors' badges say. They are made to be passed on, so they read as `PUBLIC`."""
