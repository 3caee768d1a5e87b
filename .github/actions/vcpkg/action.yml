name: Set up vcpkg
description: Bootstraps vcpkg at the baseline of vcpkg.json and sets VCPKG_ROOT

runs:
  using: composite
  steps:
    - shell: bash
      run: |
        baseline=$(node -p "require('./vcpkg.json')['builtin-baseline']")
        echo "VCPKG_ROOT=$RUNNER_TEMP/vcpkg" >> "$GITHUB_ENV"
        git clone --no-checkout "$GITHUB_SERVER_URL/microsoft/vcpkg" "$RUNNER_TEMP/vcpkg"
        cd "$RUNNER_TEMP/vcpkg"
        git checkout --quiet "$baseline"
        if [ "$RUNNER_OS" = Windows ]; then
          ./bootstrap-vcpkg.bat -disableMetrics
        else
          ./bootstrap-vcpkg.sh -disableMetrics
        fi
