"""CVXPY models of other kinds than the gallery's. No estimate is fitted to them."""

import cvxpy as cp
import numpy as np
from scipy import sparse

MODELS = {}


def model(build):
    MODELS[build.__name__] = lambda: build(np.random.default_rng(11))
    return build


@model
def quantile_regression(rng):
    data = rng.normal(size=(3000, 30))
    beta, level = cp.Variable(30), cp.Variable()
    miss = data @ rng.normal(size=30) + rng.standard_t(3, 3000) - data @ beta - level
    return cp.Problem(cp.Minimize(cp.sum(0.5 * cp.abs(miss) + 0.3 * miss)))


@model
def filter_design(rng):
    taps, angles = cp.Variable(40), np.linspace(0, np.pi, 1500)
    response = np.cos(np.outer(angles, np.arange(40)))
    passing, stopping = response[angles < 1], response[angles > 1.2]
    return cp.Problem(
        cp.Minimize(cp.max(cp.abs(stopping @ taps))), [cp.abs(passing @ taps - 1) <= 0.01]
    )


@model
def value_at_risk(rng):
    returns = 0.01 + 0.05 * rng.normal(size=(2000, 50)) + 0.03 * rng.normal(size=(2000, 1))
    weight, threshold = cp.Variable(50, nonneg=True), cp.Variable()
    tail = threshold + cp.sum(cp.pos(-returns @ weight - threshold)) / 100
    return cp.Problem(cp.Minimize(tail), [cp.sum(weight) == 1])


@model
def network_flow(rng):
    nodes, arcs = 2000, 10_000
    ends = np.r_[
        np.c_[np.arange(nodes), np.roll(np.arange(nodes), 1)],
        rng.integers(0, nodes, (arcs - nodes, 2)),
    ]
    places = (ends.ravel(), np.repeat(np.arange(arcs), 2))
    incidence = sparse.csr_array((np.tile([1.0, -1.0], arcs), places))
    flow = cp.Variable(arcs, nonneg=True)
    return cp.Problem(
        cp.Minimize(rng.uniform(1, 9, arcs) @ flow),
        [incidence @ flow == incidence @ rng.uniform(0, 4, arcs), flow <= 6],
    )


@model
def robust_plan(rng):
    x = cp.Variable(80, nonneg=True)
    needs = [
        rng.uniform(0, 1, 80) @ x + cp.norm(cp.multiply(rng.uniform(0, 0.3, 80), x)) <= 10
        for _ in range(60)
    ]
    return cp.Problem(cp.Maximize(rng.uniform(1, 2, 80) @ x), needs)


@model
def group_lasso(rng):
    data = rng.normal(size=(300, 400))
    beta = cp.Variable((80, 5))
    seen = data[:, :40] @ rng.normal(size=40) + rng.normal(size=300)
    misfit = cp.sum_squares(data @ cp.vec(beta, order="C") - seen)
    return cp.Problem(cp.Minimize(misfit + 60 * cp.sum(cp.norm(beta, axis=1))))


@model
def poisson_fit(rng):
    data = rng.normal(size=(1000, 20)) / 4
    counts = rng.poisson(np.exp(data @ rng.normal(size=20)))
    beta = cp.Variable(20)
    return cp.Problem(cp.Minimize(cp.sum(cp.exp(data @ beta)) - counts @ data @ beta))


@model
def covariance_selection(rng):
    samples = rng.normal(size=(60, 20))
    precision = cp.Variable((20, 20), symmetric=True)
    fit = cp.log_det(precision) - cp.trace(samples.T @ samples / 60 @ precision)
    return cp.Problem(cp.Maximize(fit - 0.1 * cp.sum(cp.abs(precision))))


@model
def fastest_mixing(rng):
    nodes = 40
    pairs = [(k, (k + step) % nodes) for k in range(nodes) for step in (1, rng.integers(2, 19))]
    incidence = np.array([np.eye(nodes)[i] - np.eye(nodes)[j] for i, j in pairs])
    weight = cp.Variable(len(pairs), nonneg=True)
    walk = np.eye(nodes) - incidence.T @ cp.diag(weight) @ incidence
    return cp.Problem(cp.Minimize(cp.sigma_max(walk - 1 / nodes)), [cp.diag(walk) >= 0])


@model
def facility_location(rng):
    sites, clients = rng.random((25, 2)), rng.random((80, 2))
    distance = np.linalg.norm(clients[:, None] - sites[None], axis=2)
    is_open, share = cp.Variable((1, 25), boolean=True), cp.Variable((80, 25), nonneg=True)
    return cp.Problem(
        cp.Minimize(cp.sum(cp.multiply(distance, share)) + 1.2 * cp.sum(is_open)),
        [cp.sum(share, axis=1) == 1, share <= np.ones((80, 1)) @ is_open],
    )
