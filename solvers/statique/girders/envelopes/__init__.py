"""The worst effects of live load and vehicles, and where the loads then stand."""
