"""People, access, sites, snapshots, jobs and backups."""

from common.engine.moved import forward_moved_modules

forward_moved_modules()
