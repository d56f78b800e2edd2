"""Learning from corrected sentences, and scoring against them."""
