"""Draw the README's picture: python docs/picture.py"""

from pathlib import Path

import matplotlib.pyplot as plt

import finkit as fk


def main() -> None:
    fk.use_style()
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 3), width_ratios=(1.15, 1))
    cone = fk.PinFin(length=0.12, diameter=0.02, profile="conical")
    fk.plot(fk.solve(cone, k=60, h=40, T_base=250, T_ambient=15, scale="C"), left)
    left.set_title("A conical pin, in one dimension")
    fk.plot(fk.solve_fem(fk.WallFin(M=0.2, L_b=0.1, L_e=2.1, L_h=0.5, xi=0.5)), right)
    right.set_title("A reversed trapezoid, in two")
    figure.savefig(Path(__file__).with_suffix(".png"), dpi=110)


if __name__ == "__main__":
    main()
