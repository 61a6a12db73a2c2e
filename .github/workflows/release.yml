# Run by hand once `pnpm changeset version` is merged. See docs/contributing.md.
name: Release

on: workflow_dispatch

jobs:
  binary:
    strategy:
      matrix:
        include:
          # napi-cross links against glibc 2.17, so that old distributions work.
          - { target: x86_64-unknown-linux-gnu, host: ubuntu-latest, flags: --use-napi-cross }
          - { target: aarch64-unknown-linux-gnu, host: ubuntu-latest, flags: --use-napi-cross }
          - { target: x86_64-unknown-linux-musl, host: ubuntu-latest, flags: --cross-compile }
          - { target: aarch64-unknown-linux-musl, host: ubuntu-latest, flags: --cross-compile }
          - { target: x86_64-apple-darwin, host: macos-latest }
          - { target: aarch64-apple-darwin, host: macos-latest }
          - { target: x86_64-pc-windows-msvc, host: windows-latest }
          - { target: aarch64-pc-windows-msvc, host: windows-latest }
    runs-on: ${{ matrix.host }}
    steps:
      - uses: actions/checkout@v4
      - uses: pnpm/action-setup@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: rustup target add ${{ matrix.target }}
      - if: contains(matrix.target, 'musl')
        run: pip install ziglang cargo-zigbuild
      - run: pnpm install --frozen-lockfile
      - run: pnpm --filter @foretide/core-native run build:binding --target ${{ matrix.target }} ${{ matrix.flags }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: packages/core-native/binding/*.node
          if-no-files-found: error

  publish:
    needs: binary
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: pnpm/action-setup@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: bash .ci/run
      - uses: actions/download-artifact@v4
        with:
          path: packages/core-native/artifacts
      - name: Sign in to npm
        run: npm config set "$(npm config get registry | sed 's/^https://'):_authToken" "$NPM_TOKEN"
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
      - name: Publish one package per platform, as optional dependencies of core-native
        working-directory: packages/core-native
        run: |
          pnpm napi create-npm-dirs
          pnpm napi artifacts
          pnpm napi pre-publish --tag-style npm --no-gh-release
          rm binding/*.node
      - run: pnpm changeset publish
      - run: git push --tags
