"""`growth`: growth curves with bootstrap intervals."""
