"""Source code. `constants.py` is what every language shares; each other module spells it for one or a few."""
