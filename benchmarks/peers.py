"""What a SciPy user would write instead: the paper's method, plainly and tuned, and least-squares levels."""

import math

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import LinearOperator, cg, eigsh
from sklearn.cluster import KMeans

from workloads import Graph


def degrees(m: Graph) -> np.ndarray:
    return np.asarray(m.sum(0)).ravel() + np.asarray(m.sum(1)).ravel()


def root_of_unity(k: int) -> complex:
    return np.exp(2j * np.pi / math.ceil(2 * np.pi * k))


def kmeans(points: np.ndarray, k: int, weights: np.ndarray, restarts: int) -> np.ndarray:
    model = KMeans(k, n_init=restarts, random_state=0)
    return model.fit(points / np.abs(points).max(), sample_weight=weights).labels_


def hermitian_adjacency(m: Graph, omega: complex) -> Graph:
    """I less the Hermitian Laplacian."""
    scale = sp.diags(degrees(m) ** -0.5)
    return (scale @ (omega * m + np.conj(omega) * m.T) @ scale).tocsr()


def plain_peer(m: Graph, k: int) -> np.ndarray:
    """The explicit complex matrix, and the libraries' defaults."""
    matrix, d = hermitian_adjacency(m, root_of_unity(k)), degrees(m)
    points = eigsh(matrix, 1, which="LA", tol=1e-6)[1][:, 0] / np.sqrt(d)
    return kmeans(np.c_[points.real, points.imag], k, d, restarts=10)


def tuned_peer(m: Graph, k: int) -> np.ndarray:
    """Matrix-free, with a warm start, a small basis and few restarts."""
    omega, d, transposed = root_of_unity(k), degrees(m), m.T
    n, s = len(d), d**-0.5

    def product(x: np.ndarray) -> np.ndarray:
        z = (s * np.ascontiguousarray(x).view(complex).ravel()).view(float).reshape(n, 2)
        out, into = (m @ z).view(complex).ravel(), (transposed @ z).view(complex).ravel()
        return (s * (omega * out + np.conj(omega) * into)).view(float)

    operator = LinearOperator((2 * n, 2 * n), product, dtype=float)
    start = (np.sqrt(d) + 0j).view(float)
    f = eigsh(operator, 1, which="LA", tol=1e-6, ncv=8, v0=start)[1][:, 0]
    return kmeans(f.reshape(n, 2) * s[:, None], k, d, restarts=3)


def levels_peer(m: Graph, k: int) -> np.ndarray:
    """Conjugate gradients with Jacobi's preconditioner, then one run of k-means."""
    out, into, transposed = np.asarray(m.sum(1)).ravel(), np.asarray(m.sum(0)).ravel(), m.T
    d = out + into
    operator = LinearOperator(m.shape, lambda x: d * x - m @ x - transposed @ x, dtype=float)
    levels = cg(operator, into - out, M=sp.diags(1 / d), atol=0)[0]
    return kmeans(levels[:, None], k, d, restarts=1)
