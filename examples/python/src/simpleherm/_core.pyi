from typing import Any, Callable

version: str

class NotConverged(RuntimeError): ...
class Cancelled(RuntimeError): ...

read: Callable[..., Any]
read_table: Callable[..., Any]
column_roles: Callable[..., Any]
error_draws_for: Callable[..., Any]
probability: Callable[..., Any]
rank_intervals: Callable[..., Any]
simple_herm: Callable[..., Any]
with_errors: Callable[..., Any]
baseline: Callable[..., Any]
follow_chain: Callable[..., Any]
draw: Callable[..., Any]
draw_periods: Callable[..., Any]
ranking: Callable[..., Any]
backward_edges: Callable[..., Any]
forward_order: Callable[..., Any]
embed: Callable[..., Any]
levels: Callable[..., Any]
bottom_eigenpair: Callable[..., Any]
bottom_eigenpairs: Callable[..., Any]
hermitian_laplacian: Callable[..., Any]
charge_for: Callable[..., Any]
weighted_kmeans: Callable[..., Any]
flow_matrix: Callable[..., Any]
order_clusters: Callable[..., Any]
flow_ratio: Callable[..., Any]
sparsify: Callable[..., Any]
