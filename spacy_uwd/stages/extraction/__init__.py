"""Proposals of unknown words, after Chen and Ma (2002) and Lin, Chiang and Su (1993)."""
