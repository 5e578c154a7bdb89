"""How far planted chains are from the premise of the paper's theorem on recovery."""

import numpy as np

from harness import publish, table

SIZE = 100  # Of each cluster.


def gammas(k: int, within: float, between: float) -> tuple[float, float]:
    """The paper's gamma with the planted flow ratio, and the most that it can be with the best one.

    Every edge between two clusters points forward. The paper's lemma gives 1 - 4 theta / k >= lambda_1.
    """
    cluster = np.repeat(np.arange(k), SIZE)
    step = cluster[None, :] - cluster[:, None]
    chance = np.where(step == 1, between, np.where(step == 0, within / 2, 0))
    m = (np.random.default_rng(0).random(chance.shape) < chance) & ~np.eye(len(cluster), dtype=bool)
    degree = m.sum(axis=0) + m.sum(axis=1)
    a = np.exp(2j * np.pi / np.ceil(2 * np.pi * k)) * m / np.sqrt(np.outer(degree, degree))
    first, second = np.linalg.eigvalsh(np.eye(len(a)) - a - a.conj().T)[:2]
    volume = np.bincount(cluster, degree)
    ratio = sum(m[cluster == j][:, cluster == j + 1].sum() / volume[j:][:2].sum() for j in range(k - 1))
    return second / (1 - 4 * ratio / k), second / first


def recovery() -> None:
    rows = []
    for k, within in (3, 0.05), (4, 0.5), (4, 0.05), (4, 0.01), (8, 0.05):
        planted, most = gammas(k, within, 0.5)
        rows.append([k, within, f"{planted:.2f}", f"{most:,.0f}", f"{192 * k**3 + 1:,}"])
    header = ["k", "p", "γ with the planted clusters", "At most, λ2 / λ1", "The theorem needs"]
    publish("recovery", table(header, rows))
