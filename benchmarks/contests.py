"""Errors and predictions on logs of contests, and the search for k."""

import gzip
import io
import json
import random
from pathlib import Path
from typing import Any, Iterator

import numpy as np
import pandas
import scipy.sparse as sp
from sklearn.linear_model import LogisticRegression

from harness import BIN, DATA, WORK, best_time, publish, run, table
from workloads import DENSE, HARD, POWER_LAW, REAL, SMALL, SPARSE

LOGS = {
    "la-liga.csv": ("home", "visitor", lambda rows: np.sign(rows.hgoal - rows.vgoal)),
    "arena.csv": ("left", "right", lambda rows: rows.winner.map({"left": 1, "tie": 0, "right": -1})),
    "football.csv": ("home_team", "away_team", lambda rows: np.sign(rows.home_score - rows.away_score)),
    "tennis-tour.csv": ("winner_name", "loser_name", lambda rows: np.ones(len(rows))),
}


def levels_of(sides: Any, lead: Any) -> Any:
    """By a dense solve. A row of `sides` has -1 for the first end and 1 for the second."""
    laplacian = (sides.T @ sides).toarray()
    degree = laplacian.diagonal()
    level = np.linalg.solve(laplacian + 1e-8 * np.eye(len(degree)), sides.T @ lead)
    return np.where(degree > 0, level - degree @ level / degree.sum(), np.nan)


def bradley_terry(sides: Any, lead: Any) -> Any:
    model = LogisticRegression(fit_intercept=False, max_iter=1000)
    wins = np.r_[np.ones(len(lead)), np.zeros(len(lead))]
    return model.fit(sp.vstack([sides, sides]), wins, np.r_[1 + lead, 1 - lead] / 2).coef_[0]


def cross_validated(fit: Any, sides: Any, lead: Any, rng: Any) -> float:
    fold, right = rng.permutation(len(lead)) % 10, 0.0
    for held in range(10):
        climb = sides[fold == held] @ np.nan_to_num(fit(sides[fold != held], lead[fold != held]))
        right += ((1 + np.sign(climb) * lead[fold == held]) / 2).sum()
    return right / len(lead)


def contests() -> None:
    if DATA is None:
        return
    rows, rng = [], np.random.default_rng(0)
    for file, (first, second, lead_of) in LOGS.items():
        path = DATA / "real" / file
        log = pandas.read_csv(path)
        lead = np.asarray(lead_of(log), float)
        log, lead = log[~np.isnan(lead)], lead[~np.isnan(lead)]
        ends, names = pandas.factorize(pandas.concat([log[first], log[second]]))
        sides = sp.csr_matrix((np.repeat([-1.0, 1.0], len(log)), (np.tile(np.arange(len(log)), 2), ends)))
        draws = [levels_of(sides[at], lead[at]) for at in rng.integers(len(log), size=(100, len(log)))]
        ours = pandas.read_csv(io.StringIO(run(BIN / "simpleherm", path, "--ranking", "-")[0]), index_col=0)
        ratio = (ours.standard_error / pandas.Series(np.nanstd(draws, axis=0), names)).median()
        accuracy = json.loads(run(BIN / "simpleherm", path, "--json")[0])["prediction"]["accuracy"]
        peers = [cross_validated(fit, sides, lead, rng) for fit in (levels_of, bradley_terry)]
        rows.append([f"`{file}`", f"{ratio:.2f}", *(f"{share:.3f}" for share in [accuracy, *peers])])
    header = [
        "Log",
        "Errors over resampled ones",
        "`accuracy`",
        "Levels, ten-fold",
        "Bradley–Terry, ten-fold",
    ]
    publish("contests", table(header, rows))


def season(strength: Any, games: int, rng: Any, *flags: object) -> Any:
    """The program's JSON for a round robin under the Bradley-Terry model."""
    u, v = np.triu_indices(len(strength), 1)
    won = rng.binomial(games, 1 / (1 + np.exp(strength[v] - strength[u])))
    played = pandas.DataFrame({"a": u, "b": v, "a_wins": won, "b_wins": games - won})
    played.to_csv(WORK / "edges.csv", index=False)
    return json.loads(
        run(BIN / "simpleherm", WORK / "edges.csv", "--wins", "a_wins,b_wins", "--json", *flags)[0]
    )


def leagues() -> None:
    rows, rng, seasons = [], np.random.default_rng(0), 100
    for teams, games in [(5, 1), (5, 200), (20, 2), (20, 200), (100, 1), (100, 20)]:
        tables, held, named, blocks = [], 0, 0, 0
        for _ in range(seasons):
            found = season(
                np.linspace(1, -1, teams), games, rng, "--ranking", WORK / "ranks.csv", "--leaders", 100
            )
            tables.append(pandas.read_csv(WORK / "ranks.csv"))
            ends = found["ranking"]["sources"] + found["ranking"]["sinks"]
            held += sum(each["rank_low"] <= int(each["vertex"]) + 1 <= each["rank_high"] for each in ends)
            named, blocks = named + len(ends), blocks + (found["k_source"] == "blocks")
        by_team = pandas.concat(tables).groupby("vertex")
        ratio = (by_team.standard_error.mean() / by_team.position.std()).median()
        equal = [
            season(np.zeros(teams), games, rng, "-k", 2)["evidence"]["verdict"] for _ in range(4 * seasons)
        ]
        coverage = f"{held / named:.1%}" if named else "none is sure"
        rows.append([teams, games, f"{ratio:.2f}", coverage, blocks, equal.count("chain")])
    header = ["Teams", "Games a pair", "Errors over the true spread", "Intervals that hold"]
    publish(
        "leagues",
        table([*header, f"Blocks, of {seasons}", f"Equal teams called a chain, of {4 * seasons}"], rows),
    )


def files_to_search() -> Iterator[tuple[str, Path]]:
    """Each real graph's own file, and each benchmark graph as an edge list."""
    for path in sorted(DATA.glob("real/*.tsv*")) if DATA else []:
        if "truth" not in path.name:
            yield f"`{path.name}`", path
    others = [REAL[name] for name in ("Debian", "Supreme Court", "Football") if REAL]
    for workload in [*others, SMALL, DENSE, SPARSE, POWER_LAW, *HARD]:
        run(BIN / "measure", workload.path, "--save", WORK / "graph.csv", "--labels", WORK / "truth.csv")
        yield workload.name, WORK / "graph.csv"


def clusters_of(path: Path) -> Any:
    labels = run(BIN / "simpleherm", path, "--labels", "-", "--error-draws", 0)[0]
    return pandas.read_csv(io.StringIO(labels), keep_default_na=False, dtype=str)


def shuffle_rows(path: Path, to: Path) -> None:
    with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
        header, *rows = file.read().splitlines()
    random.Random(0).shuffle(rows)
    to.write_bytes(b"\n".join([header, *rows, b""]))


def finding_k() -> None:
    rows = []
    for name, path in files_to_search():
        given = best_time(lambda: run(BIN / "simpleherm", path, "--json", "-k", 4), 2)[0]
        seconds, (text, _) = best_time(lambda: run(BIN / "simpleherm", path, "--json"), 2)
        shuffle_rows(path, WORK / "edges.csv")
        both, found = clusters_of(path).merge(clusters_of(WORK / "edges.csv"), on="vertex"), json.loads(text)
        same = f"{(both.cluster_x == both.cluster_y).mean():.2%}"
        rows.append([name, found["k"], found["k_source"], f"{seconds / given:.1f}×", same])
        print(*rows[-1], flush=True)
    publish(
        "finding_k", table(["Graph", "k", "Source", "Time over `-k 4`", "Same cluster when shuffled"], rows)
    )
