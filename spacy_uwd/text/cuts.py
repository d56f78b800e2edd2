"""What may happen before a character. A text of n characters has n + 1 such places."""

FREE, MUST, NEVER = range(3)
