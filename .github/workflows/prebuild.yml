# Builds and tests the addon on each platform, then packs one tarball that holds them all.
name: Prebuild

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  prebuild:
    strategy:
      fail-fast: false
      matrix:
        # A Linux prebuild needs a C library at least as new as the one it was built with.
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-15, macos-15-intel, windows-2022]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      CLINOFORM_DEPENDENCIES: vcpkg
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: ./.github/actions/vcpkg
      - if: runner.os == 'Linux'
        run: echo CXX=g++-12 >> "$GITHUB_ENV"
      - run: npm run prebuildify
      - name: Test the prebuild itself
        run: npm test
        env:
          PREBUILDS_ONLY: 1
      - uses: actions/upload-artifact@v4
        with:
          name: prebuild-${{ matrix.os }}
          path: prebuilds/
          if-no-files-found: error
      # The LGPL asks that KLU's source be offered wherever the binaries are.
      - if: matrix.os == 'ubuntu-22.04'
        uses: actions/upload-artifact@v4
        with:
          name: suitesparse-source
          path: ${{ runner.temp }}/vcpkg/downloads/*SuiteSparse*.tar.gz
          if-no-files-found: error

  pack:
    needs: prebuild
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - uses: actions/download-artifact@v4
        with:
          pattern: prebuild-*
          path: prebuilds/
          merge-multiple: true
      - run: npm run prepare
      # Without scripts, or packing would replace the Linux prebuild with one made here.
      - run: npm pack --ignore-scripts
      - uses: actions/upload-artifact@v4
        with:
          name: package
          path: clinoform-*.tgz
          if-no-files-found: error
