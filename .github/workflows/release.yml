# Builds the wheel and the command for each system, and solves a sample with both. It publishes nothing.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux-x86_64, runner: ubuntu-24.04 }
          - { name: linux-aarch64, runner: ubuntu-24.04-arm }
          - { name: macos-aarch64, runner: macos-14 }
          - { name: windows-x86_64, runner: windows-2022 }
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install Rust
        run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - name: Install cmake and libclang
        if: runner.os == 'Linux'
        run: scripts/prerequisites release
      - name: Build the command
        run: cargo build --release --locked
      - name: Build the wheel
        run: pip install 'maturin>=1.9.4,<2' && maturin build --release --out dist
      - name: Solve a sample with each
        run: |
          target/release/nodeselect set-cover instances/crews.sets --method milp
          pip install dist/*.whl
          sed -n '/^```pycon/,/^```/p' README.md | grep -v '^```' > example.txt
          python -m doctest example.txt
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          if-no-files-found: error
          path: |
            dist/*.whl
            target/release/nodeselect
            target/release/nodeselect.exe
