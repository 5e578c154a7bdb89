"""The paper's parts, against NumPy's dense solver."""

import numpy as np
import pytest
import scipy.sparse as sp

import simpleherm


@pytest.mark.parametrize("charge", [0, 0.1234, 1 / 4, 1 / 3])
def test_the_laplacian_and_its_eigenpairs_follow_the_definition(charge):
    part = sp.random(40, 40, 0.15, random_state=1).toarray() * (1 - np.eye(40))
    m = np.kron(np.eye(2), part)  # Every eigenvalue occurs twice.
    omega, scale = np.exp(2j * np.pi * charge), (m.sum(0) + m.sum(1)) ** -0.5
    dense = np.eye(80) - scale[:, None] * (omega * m + np.conj(omega) * m.T) * scale
    assert np.allclose(simpleherm.hermitian_laplacian(m, charge=charge).toarray(), dense)
    values, vectors, residuals = simpleherm.bottom_eigenpairs(sp.csc_array(m), 7, charge=charge)
    assert np.allclose(values, np.linalg.eigvalsh(dense)[:7]) and residuals.max() < 1e-9
    assert np.allclose(dense @ vectors, vectors * values)
    assert np.allclose(vectors.conj().T @ vectors, np.eye(7))


def test_a_loose_cut_is_told_without_errors():
    half = sp.random(200, 200, 0.2, random_state=1).toarray() * np.triu(np.ones((200, 200)), 1)
    m = np.kron(np.eye(2), half)
    m[199, 200] = 0.5
    with pytest.warns(simpleherm.SimpleHermWarning, match="rests on 1 edge"):
        chain = simpleherm.simple_herm(m, 4)
    assert len(chain.standard_error) == 0 and chain.loose_edges() == [(199, 200, 0.5)]


def test_bad_input_is_refused():
    path = np.eye(5, k=1)
    assert simpleherm.charge_for(4) == 1 / 26
    with pytest.raises(ValueError, match="count"):
        simpleherm.bottom_eigenpairs(path, 6)
    with pytest.raises(ValueError, match="finite"):
        simpleherm.hermitian_laplacian(path, charge=np.inf)
    with pytest.raises(TypeError, match="root_of_unity"):
        simpleherm.hermitian_laplacian(path, root_of_unity=7)
    with pytest.raises(ValueError, match="vectors"):
        simpleherm.weighted_kmeans(np.ones((5, 2)), np.ones(5), 2)
