"""The teacher: a neural model that labels open text of many domains, for `open` to learn from."""
