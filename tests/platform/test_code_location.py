import dagster as dg

from orchestration.definitions import defs
from tests import studies


def test_the_code_location_loads_with_lineage_from_the_files_to_the_report(tmp_path, monkeypatch):
    monkeypatch.setenv("CROSSZONE_DIR", str(studies.triangle(tmp_path)))
    definitions = defs()
    dg.Definitions.validate_loadable(definitions)

    graph = definitions.resolve_asset_graph()
    everything = graph.get_all_asset_keys()
    assert dg.AssetKey(["marts", "ranking"]) in everything
    from_the_files = dg.AssetSelection.assets("inputs").downstream().resolve(graph)
    constants = {"marts/criteria", "publication/b6_criteria", "publication/a6_tools"}
    assert {key.to_user_string() for key in everything - from_the_files} == constants
    upstream = dg.AssetSelection.assets("report_and_tables").upstream().resolve(graph)
    assert {dg.AssetKey("case_results"), dg.AssetKey(["marts", "ranking"])} <= upstream
    blocking = {
        spec.name
        for check in definitions.asset_checks
        for spec in check.check_specs
        if spec.blocking
    }
    assert blocking == {"input_gate", "publication_gate"}
    assert len(graph.get(dg.AssetKey("case_results")).partitions_def.get_partition_keys()) == 3
