"""Reading users' word lists, in the formats of other tools too."""
