"""Why a plan is as it is: what keeps each worker from a visit, and what a swap would cost."""
