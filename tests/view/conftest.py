import matplotlib
import matplotlib.pyplot as plt
import pytest


@pytest.fixture(autouse=True)
def headless():
    matplotlib.use("agg")
    with matplotlib.rc_context():
        yield
    plt.close("all")
