"""Recognition of people, places and organizations among a text's final words."""
