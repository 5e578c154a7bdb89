"""Prints an invented log of matches: eight clubs over three seasons. The Herons gain strength in the last."""

import itertools
import math
import random

CLUBS = ["Otters", "Falcons", "Badgers", "Wolves", "Stags", "Herons", "Foxes", "Hares"]
ROUNDS = 6  # At each ground, in each season.

rng = random.Random(1)
strength = {club: -0.35 * place for place, club in enumerate(CLUBS)}
print("season,home,away,winner")
for season in (2021, 2022, 2023):
    strength["Herons"] += 1.5 if season == 2023 else 0
    for home, away in list(itertools.permutations(CLUBS, 2)) * ROUNDS:
        chance = 1 / (1 + math.exp(strength[away] - strength[home]))
        print(season, home, away, home if rng.random() < chance else away, sep=",")
