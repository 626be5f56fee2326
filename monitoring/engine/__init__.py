"""The actual performance of an installed pump, from its logbook. Nothing here imports Django."""
