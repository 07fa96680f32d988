"""Running chunks on a Dask cluster."""

from typing import Any


def connect(address: str) -> Any:
    from distributed import Client

    return Client(address)
