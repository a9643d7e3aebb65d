"""Breeding warriors against a hill. It plays nothing itself: its caller plays the rounds that it asks for."""
