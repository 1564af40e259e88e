<abi-corpus version='2.1' architecture='elf-amd-x86_64' soname='libcaprecap.so.1'>
  <elf-function-symbols>
    <elf-symbol name='caprecap_builder_add' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_builder_free' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_builder_new' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_compare' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_compare_fits' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_convert' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_dataset_derive' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_dataset_free' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_dataset_from_builder' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_dataset_from_bytes' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_dataset_from_counts' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_dataset_from_histories' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_dataset_kind' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_dataset_occasion_count' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_dataset_read' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_describe' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_design' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_error_free' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_error_message' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_error_status' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_fit' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_is_data_option' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_methods' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_model_free' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_model_loglik' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_model_name' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_model_new' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_model_size' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_model_start' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_options_free' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_options_new' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_options_parse' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_options_set' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_options_set_number' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_options_set_progress' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_estimate' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_free' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_from_json' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_number' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_plot_name' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_table' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_table_name' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_text' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_to_csv' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_to_html' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_to_json' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_to_svg' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_to_text' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_result_warning' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_simulate' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_study' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_study_merge' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_table_column_name' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_table_column_type' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_table_numbers' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_table_row_count' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_table_texts' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_text_free' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_text_save' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='caprecap_version' version='CAPRECAP_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-function-symbols>
  <abi-instr address-size='64' path='catalogue.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da07'/>
    <function-decl name='caprecap_methods' mangled-name='caprecap_methods' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_methods@@CAPRECAP_1.0'>
      <parameter type-id='80f4b756' name='subject'/>
      <parameter type-id='fc0e52da' name='result'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='compare.c' language='LANG_C11'>
    <qualified-type-def type-id='de3b6945' const='yes' id='db1edc3a'/>
    <pointer-type-def type-id='db1edc3a' size-in-bits='64' id='01946d30'/>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da08'/>
    <function-decl name='caprecap_compare' mangled-name='caprecap_compare' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_compare@@CAPRECAP_1.0'>
      <parameter type-id='eb655bfa' name='data'/>
      <parameter type-id='5cf8ec80' name='options'/>
      <parameter type-id='fc0e52da' name='result'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_compare_fits' mangled-name='caprecap_compare_fits' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_compare_fits@@CAPRECAP_1.0'>
      <parameter type-id='b59d7dce' name='count'/>
      <parameter type-id='01946d30' name='fits'/>
      <parameter type-id='fc0e52da' name='result'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='describe.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da09'/>
    <function-decl name='caprecap_describe' mangled-name='caprecap_describe' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_describe@@CAPRECAP_1.0'>
      <parameter type-id='eb655bfa' name='data'/>
      <parameter type-id='fc0e52da' name='result'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='design.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da0a'/>
    <function-decl name='caprecap_design' mangled-name='caprecap_design' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_design@@CAPRECAP_1.0'>
      <parameter type-id='5cf8ec80' name='options'/>
      <parameter type-id='fc0e52da' name='result'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='study.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da0b'/>
    <function-decl name='caprecap_study' mangled-name='caprecap_study' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_study@@CAPRECAP_1.0'>
      <parameter type-id='eaa32e2f' name='scenarios'/>
      <parameter type-id='b59d7dce' name='size'/>
      <parameter type-id='5cf8ec80' name='options'/>
      <parameter type-id='fc0e52da' name='result'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='study_merge.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da0c'/>
    <function-decl name='caprecap_study_merge' mangled-name='caprecap_study_merge' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_study_merge@@CAPRECAP_1.0'>
      <parameter type-id='b59d7dce' name='count'/>
      <parameter type-id='01946d30' name='parts'/>
      <parameter type-id='fc0e52da' name='result'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='error.c' language='LANG_C11'>
    <type-decl name='char' size-in-bits='8' id='a84c031d'/>
    <enum-decl name='caprecap_status' id='a967f2a2'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='CAPRECAP_OK' value='0'/>
      <enumerator name='CAPRECAP_ERROR_USAGE' value='1'/>
      <enumerator name='CAPRECAP_ERROR_DATA' value='2'/>
      <enumerator name='CAPRECAP_ERROR_IO' value='3'/>
      <enumerator name='CAPRECAP_ERROR_MEMORY' value='4'/>
      <enumerator name='CAPRECAP_ERROR_CANCELLED' value='5'/>
    </enum-decl>
    <typedef-decl name='caprecap_error' type-id='3246da0d' id='30fc3f12'/>
    <typedef-decl name='caprecap_status' type-id='a967f2a2' id='fc08a28e'/>
    <type-decl name='unnamed-enum-underlying-type-32' is-anonymous='yes' size-in-bits='32' alignment-in-bits='32' id='9cac1fee'/>
    <pointer-type-def type-id='30fc3f12' size-in-bits='64' id='abda4aef'/>
    <qualified-type-def type-id='30fc3f12' const='yes' id='62af9dc2'/>
    <pointer-type-def type-id='62af9dc2' size-in-bits='64' id='42759438'/>
    <qualified-type-def type-id='a84c031d' const='yes' id='9b45d938'/>
    <pointer-type-def type-id='9b45d938' size-in-bits='64' id='80f4b756'/>
    <type-decl name='void' id='48b5725f'/>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da0d'/>
    <function-decl name='caprecap_error_status' mangled-name='caprecap_error_status' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_error_status@@CAPRECAP_1.0'>
      <parameter type-id='42759438' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_error_message' mangled-name='caprecap_error_message' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_error_message@@CAPRECAP_1.0'>
      <parameter type-id='42759438' name='error'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='caprecap_error_free' mangled-name='caprecap_error_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_error_free@@CAPRECAP_1.0'>
      <parameter type-id='abda4aef' name='error'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='options.c' language='LANG_C11'>
    <type-decl name='double' size-in-bits='64' id='a0eb0f08'/>
    <type-decl name='int' size-in-bits='32' id='95e97e5e'/>
    <typedef-decl name='caprecap_options' type-id='498ff983' id='3754a13a'/>
    <typedef-decl name='caprecap_progress' type-id='4aacc700' id='139d332f'/>
    <pointer-type-def type-id='abda4aef' size-in-bits='64' id='4da3b41f'/>
    <pointer-type-def type-id='3754a13a' size-in-bits='64' id='ae45d073'/>
    <pointer-type-def type-id='ae45d073' size-in-bits='64' id='b0e6fc1b'/>
    <pointer-type-def type-id='662663be' size-in-bits='64' id='4aacc700'/>
    <pointer-type-def type-id='48b5725f' size-in-bits='64' id='eaa32e2f'/>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da0e'/>
    <function-decl name='caprecap_options_new' mangled-name='caprecap_options_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_options_new@@CAPRECAP_1.0'>
      <parameter type-id='b0e6fc1b' name='options'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_options_free' mangled-name='caprecap_options_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_options_free@@CAPRECAP_1.0'>
      <parameter type-id='ae45d073' name='options'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='caprecap_options_set' mangled-name='caprecap_options_set' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_options_set@@CAPRECAP_1.0'>
      <parameter type-id='ae45d073' name='options'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='80f4b756' name='value'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_options_set_number' mangled-name='caprecap_options_set_number' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_options_set_number@@CAPRECAP_1.0'>
      <parameter type-id='ae45d073' name='options'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='a0eb0f08' name='value'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_options_parse' mangled-name='caprecap_options_parse' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_options_parse@@CAPRECAP_1.0'>
      <parameter type-id='ae45d073' name='options'/>
      <parameter type-id='80f4b756' name='line'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_options_set_progress' mangled-name='caprecap_options_set_progress' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_options_set_progress@@CAPRECAP_1.0'>
      <parameter type-id='ae45d073' name='options'/>
      <parameter type-id='139d332f' name='progress'/>
      <parameter type-id='eaa32e2f' name='context'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <class-decl name='caprecap_options' is-struct='yes' visibility='default' is-declaration-only='yes' id='498ff983'/>
    <function-type size-in-bits='64' id='662663be'>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='a0eb0f08'/>
      <return type-id='95e97e5e'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='result.c' language='LANG_C11'>
    <typedef-decl name='caprecap_result' type-id='88994f2e' id='e0d191fd'/>
    <typedef-decl name='caprecap_table' type-id='3108e8e9' id='a0c017d8'/>
    <typedef-decl name='size_t' type-id='f0981eeb' id='b59d7dce'/>
    <type-decl name='unsigned long int' size-in-bits='64' id='f0981eeb'/>
    <pointer-type-def type-id='e0d191fd' size-in-bits='64' id='098611d4'/>
    <qualified-type-def type-id='e0d191fd' const='yes' id='c4fb10ed'/>
    <pointer-type-def type-id='c4fb10ed' size-in-bits='64' id='de3b6945'/>
    <qualified-type-def type-id='a0c017d8' const='yes' id='e20fe008'/>
    <pointer-type-def type-id='e20fe008' size-in-bits='64' id='00fdd586'/>
    <pointer-type-def type-id='a0eb0f08' size-in-bits='64' id='7408d286'/>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da0f'/>
    <function-decl name='caprecap_result_estimate' mangled-name='caprecap_result_estimate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_estimate@@CAPRECAP_1.0'>
      <parameter type-id='de3b6945' name='result'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='b59d7dce' name='occasion'/>
      <parameter type-id='80f4b756' name='group'/>
      <parameter type-id='7408d286' name='estimate'/>
      <parameter type-id='7408d286' name='se'/>
      <parameter type-id='7408d286' name='lower'/>
      <parameter type-id='7408d286' name='upper'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_result_number' mangled-name='caprecap_result_number' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_number@@CAPRECAP_1.0'>
      <parameter type-id='de3b6945' name='result'/>
      <parameter type-id='80f4b756' name='field'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='caprecap_result_text' mangled-name='caprecap_result_text' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_text@@CAPRECAP_1.0'>
      <parameter type-id='de3b6945' name='result'/>
      <parameter type-id='80f4b756' name='field'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='caprecap_result_table' mangled-name='caprecap_result_table' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_table@@CAPRECAP_1.0'>
      <parameter type-id='de3b6945' name='result'/>
      <parameter type-id='80f4b756' name='name'/>
      <return type-id='00fdd586'/>
    </function-decl>
    <function-decl name='caprecap_result_table_name' mangled-name='caprecap_result_table_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_table_name@@CAPRECAP_1.0'>
      <parameter type-id='de3b6945' name='result'/>
      <parameter type-id='b59d7dce' name='index'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='caprecap_result_warning' mangled-name='caprecap_result_warning' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_warning@@CAPRECAP_1.0'>
      <parameter type-id='de3b6945' name='result'/>
      <parameter type-id='b59d7dce' name='index'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='caprecap_result_free' mangled-name='caprecap_result_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_free@@CAPRECAP_1.0'>
      <parameter type-id='098611d4' name='result'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <class-decl name='caprecap_result' is-struct='yes' visibility='default' is-declaration-only='yes' id='88994f2e'/>
    <class-decl name='caprecap_table' is-struct='yes' visibility='default' is-declaration-only='yes' id='3108e8e9'/>
  </abi-instr>
  <abi-instr address-size='64' path='system.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da10'/>
    <function-decl name='caprecap_text_save' mangled-name='caprecap_text_save' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_text_save@@CAPRECAP_1.0'>
      <parameter type-id='80f4b756' name='text'/>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='80f4b756' name='input'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='table.c' language='LANG_C11'>
    <enum-decl name='caprecap_type' id='2b5f90e8'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='CAPRECAP_TYPE_NONE' value='0'/>
      <enumerator name='CAPRECAP_TYPE_NUMBER' value='1'/>
      <enumerator name='CAPRECAP_TYPE_INTEGER' value='2'/>
      <enumerator name='CAPRECAP_TYPE_BOOLEAN' value='3'/>
      <enumerator name='CAPRECAP_TYPE_TEXT' value='4'/>
    </enum-decl>
    <typedef-decl name='caprecap_type' type-id='2b5f90e8' id='06d9c18c'/>
    <qualified-type-def type-id='80f4b756' const='yes' id='b99c00c9'/>
    <pointer-type-def type-id='b99c00c9' size-in-bits='64' id='13956559'/>
    <qualified-type-def type-id='a0eb0f08' const='yes' id='c80c3491'/>
    <pointer-type-def type-id='c80c3491' size-in-bits='64' id='a6370261'/>
    <function-decl name='caprecap_table_row_count' mangled-name='caprecap_table_row_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_table_row_count@@CAPRECAP_1.0'>
      <parameter type-id='00fdd586' name='table'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='caprecap_table_column_name' mangled-name='caprecap_table_column_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_table_column_name@@CAPRECAP_1.0'>
      <parameter type-id='00fdd586' name='table'/>
      <parameter type-id='b59d7dce' name='index'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='caprecap_table_column_type' mangled-name='caprecap_table_column_type' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_table_column_type@@CAPRECAP_1.0'>
      <parameter type-id='00fdd586' name='table'/>
      <parameter type-id='80f4b756' name='column'/>
      <return type-id='06d9c18c'/>
    </function-decl>
    <function-decl name='caprecap_table_numbers' mangled-name='caprecap_table_numbers' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_table_numbers@@CAPRECAP_1.0'>
      <parameter type-id='00fdd586' name='table'/>
      <parameter type-id='80f4b756' name='column'/>
      <return type-id='a6370261'/>
    </function-decl>
    <function-decl name='caprecap_table_texts' mangled-name='caprecap_table_texts' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_table_texts@@CAPRECAP_1.0'>
      <parameter type-id='00fdd586' name='table'/>
      <parameter type-id='80f4b756' name='column'/>
      <return type-id='13956559'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='text.c' language='LANG_C11'>
    <pointer-type-def type-id='a84c031d' size-in-bits='64' id='26a90f95'/>
    <function-decl name='caprecap_text_free' mangled-name='caprecap_text_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_text_free@@CAPRECAP_1.0'>
      <parameter type-id='26a90f95' name='text'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='version.c' language='LANG_C11'>
    <function-decl name='caprecap_version' mangled-name='caprecap_version' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_version@@CAPRECAP_1.0'>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='dataset.c' language='LANG_C11'>
    <typedef-decl name='caprecap_dataset' type-id='f9fa25e5' id='028bcfc4'/>
    <pointer-type-def type-id='028bcfc4' size-in-bits='64' id='9fc28d85'/>
    <qualified-type-def type-id='028bcfc4' const='yes' id='41251874'/>
    <pointer-type-def type-id='41251874' size-in-bits='64' id='eb655bfa'/>
    <function-decl name='caprecap_dataset_kind' mangled-name='caprecap_dataset_kind' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_dataset_kind@@CAPRECAP_1.0'>
      <parameter type-id='eb655bfa' name='data'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='caprecap_dataset_occasion_count' mangled-name='caprecap_dataset_occasion_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_dataset_occasion_count@@CAPRECAP_1.0'>
      <parameter type-id='eb655bfa' name='data'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='caprecap_dataset_free' mangled-name='caprecap_dataset_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_dataset_free@@CAPRECAP_1.0'>
      <parameter type-id='9fc28d85' name='data'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <class-decl name='caprecap_dataset' is-struct='yes' visibility='default' is-declaration-only='yes' id='f9fa25e5'/>
  </abi-instr>
  <abi-instr address-size='64' path='derive.c' language='LANG_C11'>
    <pointer-type-def type-id='9fc28d85' size-in-bits='64' id='2e450a7d'/>
    <qualified-type-def type-id='3754a13a' const='yes' id='078931aa'/>
    <pointer-type-def type-id='078931aa' size-in-bits='64' id='5cf8ec80'/>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da11'/>
    <function-decl name='caprecap_dataset_derive' mangled-name='caprecap_dataset_derive' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_dataset_derive@@CAPRECAP_1.0'>
      <parameter type-id='eb655bfa' name='source'/>
      <parameter type-id='5cf8ec80' name='options'/>
      <parameter type-id='2e450a7d' name='data'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='options.c' language='LANG_C11'>
    <function-decl name='caprecap_is_data_option' mangled-name='caprecap_is_data_option' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_is_data_option@@CAPRECAP_1.0'>
      <parameter type-id='80f4b756' name='name'/>
      <return type-id='95e97e5e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='arrays.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da12'/>
    <function-decl name='caprecap_dataset_from_histories' mangled-name='caprecap_dataset_from_histories' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_dataset_from_histories@@CAPRECAP_1.0'>
      <parameter type-id='b59d7dce' name='rows'/>
      <parameter type-id='b59d7dce' name='occasions'/>
      <parameter type-id='a6370261' name='captures'/>
      <parameter type-id='a6370261' name='freq'/>
      <parameter type-id='b59d7dce' name='covariate_count'/>
      <parameter type-id='a6370261' name='covariates'/>
      <parameter type-id='5cf8ec80' name='options'/>
      <parameter type-id='2e450a7d' name='data'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_dataset_from_counts' mangled-name='caprecap_dataset_from_counts' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_dataset_from_counts@@CAPRECAP_1.0'>
      <parameter type-id='80f4b756' name='kind'/>
      <parameter type-id='b59d7dce' name='occasions'/>
      <parameter type-id='a6370261' name='caught'/>
      <parameter type-id='a6370261' name='released'/>
      <parameter type-id='a6370261' name='recaptured'/>
      <parameter type-id='5cf8ec80' name='options'/>
      <parameter type-id='2e450a7d' name='data'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='builder.c' language='LANG_C11'>
    <typedef-decl name='caprecap_builder' type-id='9fff01ae' id='c27ecc23'/>
    <pointer-type-def type-id='c27ecc23' size-in-bits='64' id='000c46f4'/>
    <pointer-type-def type-id='000c46f4' size-in-bits='64' id='f1538f7a'/>
    <qualified-type-def type-id='c27ecc23' const='yes' id='5e8f8a33'/>
    <pointer-type-def type-id='5e8f8a33' size-in-bits='64' id='f4f6655b'/>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da13'/>
    <class-decl name='caprecap_builder' is-struct='yes' visibility='default' is-declaration-only='yes' id='9fff01ae'/>
    <function-decl name='caprecap_builder_new' mangled-name='caprecap_builder_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_builder_new@@CAPRECAP_1.0'>
      <parameter type-id='b59d7dce' name='column_count'/>
      <parameter type-id='13956559' name='columns'/>
      <parameter type-id='f1538f7a' name='builder'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_builder_add' mangled-name='caprecap_builder_add' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_builder_add@@CAPRECAP_1.0'>
      <parameter type-id='000c46f4' name='builder'/>
      <parameter type-id='13956559' name='cells'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_dataset_from_builder' mangled-name='caprecap_dataset_from_builder' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_dataset_from_builder@@CAPRECAP_1.0'>
      <parameter type-id='f4f6655b' name='builder'/>
      <parameter type-id='5cf8ec80' name='options'/>
      <parameter type-id='2e450a7d' name='data'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_builder_free' mangled-name='caprecap_builder_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_builder_free@@CAPRECAP_1.0'>
      <parameter type-id='000c46f4' name='builder'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='file.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da14'/>
    <function-decl name='caprecap_dataset_read' mangled-name='caprecap_dataset_read' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_dataset_read@@CAPRECAP_1.0'>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='5cf8ec80' name='options'/>
      <parameter type-id='2e450a7d' name='data'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_dataset_from_bytes' mangled-name='caprecap_dataset_from_bytes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_dataset_from_bytes@@CAPRECAP_1.0'>
      <parameter type-id='eaa32e2f' name='bytes'/>
      <parameter type-id='b59d7dce' name='size'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='5cf8ec80' name='options'/>
      <parameter type-id='2e450a7d' name='data'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='convert.c' language='LANG_C11'>
    <pointer-type-def type-id='098611d4' size-in-bits='64' id='fc0e52da'/>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da15'/>
    <function-decl name='caprecap_convert' mangled-name='caprecap_convert' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_convert@@CAPRECAP_1.0'>
      <parameter type-id='eb655bfa' name='data'/>
      <parameter type-id='5cf8ec80' name='options'/>
      <parameter type-id='fc0e52da' name='result'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='bound.c' language='LANG_C11'>
    <typedef-decl name='caprecap_model' type-id='b4fc2af4' id='f1ecdc71'/>
    <pointer-type-def type-id='f1ecdc71' size-in-bits='64' id='b8a23452'/>
    <pointer-type-def type-id='b8a23452' size-in-bits='64' id='1f5898e8'/>
    <qualified-type-def type-id='f1ecdc71' const='yes' id='77ba42c1'/>
    <pointer-type-def type-id='77ba42c1' size-in-bits='64' id='653757f1'/>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da16'/>
    <class-decl name='caprecap_model' is-struct='yes' visibility='default' is-declaration-only='yes' id='b4fc2af4'/>
    <function-decl name='caprecap_model_new' mangled-name='caprecap_model_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_model_new@@CAPRECAP_1.0'>
      <parameter type-id='eb655bfa' name='data'/>
      <parameter type-id='80f4b756' name='method'/>
      <parameter type-id='5cf8ec80' name='options'/>
      <parameter type-id='1f5898e8' name='model'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_model_size' mangled-name='caprecap_model_size' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_model_size@@CAPRECAP_1.0'>
      <parameter type-id='653757f1' name='model'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='caprecap_model_name' mangled-name='caprecap_model_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_model_name@@CAPRECAP_1.0'>
      <parameter type-id='653757f1' name='model'/>
      <parameter type-id='b59d7dce' name='index'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='caprecap_model_start' mangled-name='caprecap_model_start' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_model_start@@CAPRECAP_1.0'>
      <parameter type-id='653757f1' name='model'/>
      <return type-id='a6370261'/>
    </function-decl>
    <function-decl name='caprecap_model_loglik' mangled-name='caprecap_model_loglik' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_model_loglik@@CAPRECAP_1.0'>
      <parameter type-id='b8a23452' name='model'/>
      <parameter type-id='a6370261' name='coefficients'/>
      <parameter type-id='7408d286' name='loglik'/>
      <parameter type-id='7408d286' name='gradient'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
    <function-decl name='caprecap_model_free' mangled-name='caprecap_model_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_model_free@@CAPRECAP_1.0'>
      <parameter type-id='b8a23452' name='model'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='fit.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da17'/>
    <function-decl name='caprecap_fit' mangled-name='caprecap_fit' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_fit@@CAPRECAP_1.0'>
      <parameter type-id='eb655bfa' name='data'/>
      <parameter type-id='80f4b756' name='method'/>
      <parameter type-id='5cf8ec80' name='options'/>
      <parameter type-id='fc0e52da' name='result'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='csv.c' language='LANG_C11'>
    <pointer-type-def type-id='26a90f95' size-in-bits='64' id='9b23c9ad'/>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da18'/>
    <function-decl name='caprecap_result_to_csv' mangled-name='caprecap_result_to_csv' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_to_csv@@CAPRECAP_1.0'>
      <parameter type-id='de3b6945' name='result'/>
      <parameter type-id='80f4b756' name='table'/>
      <parameter type-id='9b23c9ad' name='csv'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='html.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da19'/>
    <function-decl name='caprecap_result_to_html' mangled-name='caprecap_result_to_html' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_to_html@@CAPRECAP_1.0'>
      <parameter type-id='de3b6945' name='result'/>
      <parameter type-id='80f4b756' name='command'/>
      <parameter type-id='9b23c9ad' name='html'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='json.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da1a'/>
    <function-decl name='caprecap_result_to_json' mangled-name='caprecap_result_to_json' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_to_json@@CAPRECAP_1.0'>
      <parameter type-id='de3b6945' name='result'/>
      <parameter type-id='9b23c9ad' name='json'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='json_read.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da1b'/>
    <function-decl name='caprecap_result_from_json' mangled-name='caprecap_result_from_json' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_from_json@@CAPRECAP_1.0'>
      <parameter type-id='80f4b756' name='json'/>
      <parameter type-id='fc0e52da' name='result'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='plots.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da1c'/>
    <function-decl name='caprecap_result_plot_name' mangled-name='caprecap_result_plot_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_plot_name@@CAPRECAP_1.0'>
      <parameter type-id='de3b6945' name='result'/>
      <parameter type-id='b59d7dce' name='index'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='caprecap_result_to_svg' mangled-name='caprecap_result_to_svg' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_to_svg@@CAPRECAP_1.0'>
      <parameter type-id='de3b6945' name='result'/>
      <parameter type-id='80f4b756' name='plot'/>
      <parameter type-id='9b23c9ad' name='svg'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='text.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da1d'/>
    <function-decl name='caprecap_result_to_text' mangled-name='caprecap_result_to_text' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_result_to_text@@CAPRECAP_1.0'>
      <parameter type-id='de3b6945' name='result'/>
      <parameter type-id='9b23c9ad' name='text'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='simulate.c' language='LANG_C11'>
    <class-decl name='caprecap_error' is-struct='yes' visibility='default' is-declaration-only='yes' id='3246da1e'/>
    <function-decl name='caprecap_simulate' mangled-name='caprecap_simulate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='caprecap_simulate@@CAPRECAP_1.0'>
      <parameter type-id='5cf8ec80' name='options'/>
      <parameter type-id='2e450a7d' name='data'/>
      <parameter type-id='fc0e52da' name='truth'/>
      <parameter type-id='4da3b41f' name='error'/>
      <return type-id='fc08a28e'/>
    </function-decl>
  </abi-instr>
</abi-corpus>
