"""Times echoSMs' PSMSModel on a rigid spheroid; prints seconds, then each TS in dB."""

import sys
import time
import tomllib
from pathlib import Path

from echosms import PSMSModel, boundary_type


def main() -> None:
    problem = tomllib.loads(Path(sys.argv[1]).read_text())
    medium, body = problem["medium"], problem["body"][0]
    sweep = problem["source"]["incidence_deg"]
    model = PSMSModel()
    best = float("inf")
    for _ in range(5):
        start = time.perf_counter()
        levels = [
            model.calculate_ts_single(
                medium_c=medium["sound_speed"],
                medium_rho=medium["density"],
                a=body["polar_radius"],
                b=body["equatorial_radius"],
                theta=angle,
                f=problem["frequency"],
                boundary_type=boundary_type.fixed_rigid,
                validate_parameters=False,
            )
            for angle in range(sweep["from"], sweep["to"] + 1, sweep["step"])
        ]
        best = min(best, time.perf_counter() - start)
    print(best, *(float(level) for level in levels))


if __name__ == "__main__":
    main()
