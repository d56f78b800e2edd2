"""Thin spaCy adapters. This file stays empty: spaCy imports it for every pipeline."""
