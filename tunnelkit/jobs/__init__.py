"""Doing many jobs on this machine's cores or on a Dask cluster, for batches and studies."""
