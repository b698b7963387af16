default:
  validate_model_data:
    counts_lt_popn:
      fn: "opt_check_tbl_counts_lt_popn"
      pkg: "hubValidations"
      args:
        targets: !expr list(target = 'hosp')
