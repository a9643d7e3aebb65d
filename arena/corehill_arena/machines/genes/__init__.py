"""Gene cells: stack processors in living cells, after Martijn Faassen's Caldo."""
