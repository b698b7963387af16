version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - forbidigo
    - gocritic
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    depguard:
      rules:
        data:
          files: ["${base-path}/data/**", "!$test"]
          deny:
            - { pkg: epicovda/model, desc: imports go from ui to model to data }
            - { pkg: epicovda/ui, desc: imports go from ui to model to data }
        model:
          files: ["${base-path}/model/**", "!$test"]
          deny:
            - { pkg: epicovda/ui, desc: imports go from ui to model to data }
        product:
          files: ["$all", "!$test", "!${base-path}/internal/testkit/**"]
          deny:
            - { pkg: epicovda/internal/testkit, desc: it is for tests and benchmarks }
    forbidigo:
      forbid:
        - { pattern: InDeltaSlice, msg: it passes a list that is too short; use near.Slices }
  exclusions:
    presets:
      - std-error-handling
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
