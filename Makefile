NODESELECT = cargo run --quiet --release --locked --

.PHONY: demo test

# Builds the release binary and solves the samples in instances/.
demo:
	@scripts/prerequisites release
	cargo build --release --locked
	$(NODESELECT) set-cover instances/crews.sets

test:
	@scripts/prerequisites debug
	cargo test --locked
