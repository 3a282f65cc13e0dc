"""From a problem and options to checked oracles, with their notes and listings."""
