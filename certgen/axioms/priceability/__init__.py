"""Is it priceable: weakly, in Lindahl's sense, in that of Peters and Skowron, or stably?"""
