"""Which joints are pinned and which are rigid."""
