"""Small helpers that every part shares. None of them is about reliability."""
