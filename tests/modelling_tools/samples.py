"""Small models for the tests, and larger ones for the benchmark."""

import numpy as np
import pandas as pd
import pulp
import pyomo.environ as pyo
import pypsa


def depots_in_pulp(depots, shops):
    rng = np.random.default_rng(1)
    need = rng.integers(20, 300, shops).tolist()
    problem = pulp.LpProblem("depots")
    use = problem.add_variable_dicts("open", range(depots), cat="Binary")
    ship = problem.add_variable_dicts("ship", (range(depots), range(shops)), 0)
    problem += pulp.lpSum(
        9000 * use[i] + pulp.lpSum(rng.uniform(1, 80) * x for x in ship[i].values()) for i in use
    )
    for j in range(shops):
        problem += pulp.lpSum(ship[i][j] for i in use) == need[j], f"demand_{j}"
    for i in use:
        problem += pulp.lpSum(ship[i].values()) <= 3 * sum(need) / depots * use[i], f"room_{i}"
        for j in range(shops):
            problem += ship[i][j] <= need[j] * use[i], f"link_{i}_{j}"
    return problem


def commitment_in_pyomo(units, hours):
    rng = np.random.default_rng(1)
    most, price = rng.uniform(50, 400, units).tolist(), rng.uniform(15, 90, units).tolist()
    load = (sum(most) * rng.uniform(0.4, 0.8, hours)).tolist()
    m = pyo.ConcreteModel()
    m.units, m.hours = pyo.RangeSet(0, units - 1), pyo.RangeSet(0, hours - 1)
    m.on = pyo.Var(m.units, m.hours, domain=pyo.Binary)
    m.start = pyo.Var(m.units, m.hours, bounds=(0, 1))
    m.power = pyo.Var(m.units, m.hours, domain=pyo.NonNegativeReals)
    m.cost = pyo.Objective(
        expr=sum(price[i] * m.power[i, t] + 500 * m.on[i, t] + 900 * m.start[i, t] for i, t in m.on)
    )
    m.balance = pyo.Constraint(m.hours, rule=lambda m, t: sum(m.power[:, t]) == load[t])

    @m.Constraint(m.units, m.hours)
    def capacity(m, i, t):
        return m.power[i, t] <= most[i] * m.on[i, t]

    @m.Constraint(m.units, m.hours)
    def minimum(m, i, t):
        return m.power[i, t] >= 0.3 * most[i] * m.on[i, t]

    @m.Constraint(m.units, m.hours)
    def starts(m, i, t):
        return m.on[i, t] - m.on[i, (t - 1) % hours] <= m.start[i, t]

    return m


def ring_in_pypsa(buses, hours):
    rng = np.random.default_rng(1)
    network = pypsa.Network()
    network.set_snapshots(pd.date_range("2030-03-01", periods=hours, freq="h"))
    network.add("Carrier", ["AC", "wind", "gas"], co2_emissions=[0, 0, 0.5])
    names = [f"B{k}" for k in range(buses)]
    network.add("Bus", names, carrier="AC")
    at_each = {"name": names, "bus": names}

    def series(low, high):
        return pd.DataFrame(rng.uniform(low, high, (hours, buses)), network.snapshots, names)

    network.add("Load", **at_each, p_set=series(50, 100))
    wind = {
        "carrier": "wind",
        "p_nom_extendable": True,
        "p_nom_max": 300,
        "capital_cost": 30 * hours,
    }
    network.add("Generator", **at_each, suffix=" wind", p_max_pu=series(0.1, 0.9), **wind)
    gas = {"carrier": "gas", "p_nom": 120, "marginal_cost": rng.uniform(40, 60, buses)}
    network.add("Generator", **at_each, suffix=" gas", **gas)
    network.add("StorageUnit", **at_each, carrier="AC", p_nom=10, efficiency_store=0.9)
    ends = {"bus0": names, "bus1": names[1:] + names[:1]}
    network.add("Line", names, **ends, carrier="AC", x=0.1, r=0.01, s_nom=30)
    network.add("GlobalConstraint", "co2", sense="<=", constant=12 * buses * hours)
    return network


def market_split(rows, columns):
    """Equations in binaries, which no solver settles at its root."""
    matrix = np.random.default_rng(1).integers(0, 100, (rows, columns))
    return matrix, matrix.sum(axis=1) // 2
