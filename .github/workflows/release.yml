name: release

on:
  push:
    tags: ["v*"]
  # By hand, it builds everything and publishes nothing.
  workflow_dispatch:

permissions:
  contents: read

jobs:
  # This builds the manual too.
  checks:
    uses: ./.github/workflows/checks.yml

  wheels:
    strategy:
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - if: runner.os == 'Linux'
        run: tests/linux-wheel
      - if: runner.os != 'Linux'
        run: |
          pip install maturin pytest scipy
          maturin build --release --locked --out dist
          pip install dist/*.whl
          pytest tests/python/test_one_at_a_time.py tests/python/test_stored.py
      - uses: actions/upload-artifact@v7
        with:
          name: dist-${{ matrix.os }}
          path: dist

  sdist:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - name: The tag must name the version
        if: github.ref_type == 'tag'
        run: grep -Fx "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: pipx run maturin sdist --out dist
      - uses: actions/upload-artifact@v7
        with:
          name: dist-source
          path: dist

  # Each of the last three jobs is safe to run again, and none waits for another.
  crates:
    if: github.event_name == 'push'
    needs: [checks, wheels, sdist]
    runs-on: ubuntu-latest
    environment: release
    steps:
      - uses: actions/checkout@v5
      - run: .github/publish-crates
        env:
          CARGO_REGISTRY_TOKEN: ${{ secrets.CARGO_REGISTRY_TOKEN }}

  pypi:
    if: github.event_name == 'push'
    needs: [checks, wheels, sdist]
    runs-on: ubuntu-latest
    environment: release
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          pattern: dist-*
          path: dist
          merge-multiple: true
      - uses: pypa/gh-action-pypi-publish@release/v1
        with:
          skip-existing: true

  manual:
    if: github.event_name == 'push'
    needs: [checks, wheels, sdist]
    runs-on: ubuntu-latest
    environment: github-pages
    permissions:
      pages: write
      id-token: write
    steps:
      - uses: actions/deploy-pages@v5
