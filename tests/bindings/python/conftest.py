import pandas as pd
import pytest
from common import DATA


@pytest.fixture
def histories():
    return pd.read_csv(DATA / "open-histories.csv", dtype={"ch": str})


@pytest.fixture
def scenario():
    return {"size": 300, "occasion_count": 5, "phi": 0.8, "p": 0.5, "seed": 7}
