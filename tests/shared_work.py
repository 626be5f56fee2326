"""What the engine works out for a page test is kept, for other tests with the very same inputs.

Nothing outlasts a run. The engine's own tests call it directly, and so get nothing from here.
"""

import functools
import os

import numpy as np

from economics.engine.brief import Brief
from economics.engine.findings import findings_for
from economics.engine.systems.memory import Memory
from economics.engine.systems.recommend import recommend

_findings, _recommendations, _completed = {}, {}, {}
_with_curves = Brief.with_curves


class SharedMemory(Memory):
    """Simulations in a folder, which several processes read and add to."""

    def __init__(self, folder):
        super().__init__()
        self.folder = folder
        folder.mkdir(exist_ok=True)

    def survey(self, key, make):
        return super().survey(key, functools.partial(self._stored, key, make))

    def _stored(self, key, make):
        path, unfinished = self.folder / f"{key}.npy", self.folder / f"{os.getpid()}.npy"
        if not path.exists():
            np.save(unfinished, make())
            unfinished.replace(path)
        return np.load(path)


def _inputs(site, data):
    """A site names its wind record by the record's digest."""
    return site.model_dump_json(), site.model_dump_json(exclude_unset=True), data is None


def findings_once(site, data=None):
    if (key := _inputs(site, data)) not in _findings:
        _findings[key] = findings_for(site, data)
    return _findings[key]


def with_curves_once(brief, site):
    if (key := (*_inputs(site, None), repr(brief))) not in _completed:
        _completed[key] = _with_curves(brief, site)
    return _completed[key]


def recommend_once(site, data, *, curves, **how):
    if (key := (*_inputs(site, data), curves)) not in _recommendations:
        _recommendations[key] = recommend(site, data, curves=curves, **how)
    return _recommendations[key]


def share(memory, replace=setattr):
    """Make pages and jobs use what is kept here. `replace` may be a `monkeypatch.setattr`."""
    from economics.systems import answering

    replace(Brief, "with_curves", with_curves_once)
    replace(answering, "findings_for", findings_once)
    replace(answering, "recommend", recommend_once)
    replace(answering, "simulations_of", lambda snapshot: memory)
