"""Deciding which proposals are words."""
