"""The dbt models of one job as assets, and their data tests as checks."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

import dagster as dg
from dagster_dbt import DagsterDbtTranslator, dbt_assets

from orchestration.defs.run import Run, Site
from orchestration.warehouse import draft, models


class Translator(DagsterDbtTranslator):
    """Names an asset for its schema and table, so that `raw` joins dbt to the solvers."""

    def __init__(self, site: Site) -> None:
        super().__init__()
        self._site = site

    def get_asset_key(self, dbt_resource_props: Mapping[str, Any]) -> dg.AssetKey:
        return self._site.key(dbt_resource_props["schema"], dbt_resource_props["name"])

    def get_group_name(self, dbt_resource_props: Mapping[str, Any]) -> str:
        return dbt_resource_props["schema"]


def model_assets(site: Site, tag: str) -> dg.AssetsDefinition:
    """The models with the tag. They are built together, so that none is older than another."""
    parsed = models.parsed_project(site.output)
    manifest = json.loads((parsed / "manifest.json").read_bytes())
    translator = Translator(site)

    @dbt_assets(
        manifest=manifest,
        select=f"tag:{tag}",
        name=f"{tag}_models",
        dagster_dbt_translator=translator,
    )
    def assets(
        context: dg.AssetExecutionContext, run: dg.ResourceParam[Run]
    ) -> Iterator[dg.MaterializeResult | dg.AssetCheckResult]:
        run.progress("Building the dbt models")
        warehouse = draft.current(run.store)
        draft.mark_models(warehouse, None)
        outcomes = models.build(run.store, warehouse, tag)
        checks = {
            (spec.metadata or {}).get("dagster_dbt/unique_id"): spec.key
            for spec in context.assets_def.check_specs
        }
        for outcome in outcomes:
            if outcome.status == "success":
                key = translator.get_asset_key(manifest["nodes"][outcome.unique_id])
                if key in context.selected_asset_keys:
                    yield dg.MaterializeResult(asset_key=key, metadata={"seconds": outcome.seconds})
            elif outcome.status != "skipped":
                check = checks.get(outcome.unique_id)
                if check is not None and check in context.selected_asset_check_keys:
                    yield dg.AssetCheckResult(
                        asset_key=check.asset_key,
                        check_name=check.name,
                        passed=outcome.status == "pass",
                    )
        models.require_success(outcomes)
        draft.mark_models(warehouse, models.project_digest())

    return assets
