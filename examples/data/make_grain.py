"""Prints three years of invented grain shipments, in tonnes. In the last, a drought strikes the north."""

import random

TIERS = [
    [f"{region} farm {i}" for region in ("North", "South") for i in range(1, 7)],
    [f"{place} silo" for place in ("Canal", "Harbour", "Junction", "River")],
    [f"{place} mill" for place in ("Bridge", "Old", "Steam", "Town", "Wind")],
    [f"Bakery {i}" for i in range(1, 16)],
]

rng = random.Random(1)
size = {name: 0.5 + 1.5 * rng.random() for tier in TIERS for name in tier}
print("year,from,to,tonnes")
for year in (2021, 2022, 2023):
    stock = {name: 1000 * size[name] * (0.3 if year == 2023 and "North" in name else 1) for name in TIERS[0]}
    for sellers, buyers in zip(TIERS, TIERS[1:]):
        for seller in sellers:
            # Each sells all that it has, mostly to the next tier and a little to one of its own.
            shares = {buyer: size[buyer] * (0.8 + 0.4 * rng.random()) for buyer in buyers}
            peer = sellers[int(rng.random() * len(sellers))]
            total = sum(shares.values())
            for buyer, share in shares.items():
                tonnes = round(stock[seller] * share / total)
                stock[buyer] = stock.get(buyer, 0) + tonnes
                print(f"{year},{seller},{buyer},{tonnes}")
            if peer != seller:
                print(f"{year},{seller},{peer},{round(0.03 * stock[seller])}")
