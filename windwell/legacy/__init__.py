"""The searches and the kernel of release 0.1.0, as adapters over the model that replaced them.

Old programs reach these modules through `common.engine.moved`. New code uses `recommend`.
"""
