"""Settings, limits, logs, metrics and threads."""
