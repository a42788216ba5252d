"""The charts' colours stay apart for colour-blind readers, and show on light and dark."""

import numpy as np
import pytest
from plotly.colors import hex_to_rgb

from kbest_app.parts import charts

SUPPLIERS = list(charts.supplier_colours([str(n) for n in range(16)]).values())
MARKS = [charts.AWARD, charts.HIGHLIGHT, charts.SHORTLISTED]
# On linear RGB. The last three are Machado, Oliveira and Fernandes's, at full severity.
SIGHTS = {
    "usual": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_CONES = [[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.6300]]
TO_OKLAB = [[0.2105, 0.7936, -0.0041], [1.9780, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]]


def linear(colours):
    rgb = np.array([hex_to_rgb(colour) for colour in colours]).T / 255
    return np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)


def distances(some, others, sight):
    """In Oklab, where black and white are 100 apart."""
    one, other = (
        TO_OKLAB @ np.cbrt(TO_CONES @ np.clip(SIGHTS[sight] @ linear(colours), 0, 1))
        for colours in (some, others)
    )
    return 100 * np.linalg.norm(one[:, :, None] - other[:, None], axis=0)


def closest(colours, sight):
    return distances(colours, colours, sight)[np.triu_indices(len(colours), 1)].min()


@pytest.mark.parametrize("sight", SIGHTS)
def test_colours_stay_apart(sight):
    assert closest(MARKS, sight) > 12
    for count, least in ((6, 11), (8, 8), (12, 6.5), (16, 5)):
        assert closest(SUPPLIERS[:count], sight) > least
    assert np.diagonal(distances(SUPPLIERS, SUPPLIERS, sight), 1).min() > 11
    assert distances(SUPPLIERS, MARKS, sight).min() > (11 if sight == "usual" else 4)


@pytest.mark.parametrize("page", ["#ffffff", "#171614"])
def test_colours_show_on_the_page(page):
    assert min(distances(SUPPLIERS + MARKS, [page], sight).min() for sight in SIGHTS) > 13
