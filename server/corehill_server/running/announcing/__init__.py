"""Sending announcements to the webhooks in the settings."""
