from pytest import approx

from benchmarks import scigrid


def test_the_first_secure_hour_of_scigrid_costs_what_pypsa_finds(reference_data):
    tables = scigrid.reference_inputs(reference_data / "studies/scigrid-de", hours=1)
    model, result = scigrid.solve(tables)
    assert model.outages.names["contingency"].count() == 405
    assert result.solves[0].objective_eur == approx(1_853_742.57, abs=0.01)
