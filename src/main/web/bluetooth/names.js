// The names that Web Bluetooth gives to assigned UUIDs, from the W3C Web Bluetooth Community Group's registry.
// Each string holds the names of consecutive numbers, from its key on.

export const SERVICES = numbered({
  0x1800: 'generic_access generic_attribute immediate_alert link_loss tx_power current_time reference_time_update',
  0x1807: 'next_dst_change glucose health_thermometer device_information',
  0x180d: 'heart_rate phone_alert_status battery_service blood_pressure alert_notification human_interface_device',
  0x1813: 'scan_parameters running_speed_and_cadence automation_io cycling_speed_and_cadence',
  0x1818: 'cycling_power location_and_navigation environmental_sensing body_composition user_data weight_scale',
  0x181e: 'bond_management continuous_glucose_monitoring internet_protocol_support indoor_positioning',
  0x1822: 'pulse_oximeter http_proxy transport_discovery object_transfer fitness_machine mesh_provisioning',
  0x1828: 'mesh_proxy reconnection_configuration',
});

export const CHARACTERISTICS = numbered({
  0x2a00: 'gap.device_name gap.appearance gap.peripheral_privacy_flag gap.reconnection_address',
  0x2a04: 'gap.peripheral_preferred_connection_parameters gatt.service_changed alert_level tx_power_level date_time',
  0x2a09: 'day_of_week day_date_time exact_time_100 exact_time_256 dst_offset time_zone local_time_information',
  0x2a10: 'secondary_time_zone time_with_dst time_accuracy time_source reference_time_information time_broadcast',
  0x2a16: 'time_update_control_point time_update_state glucose_measurement battery_level battery_power_state',
  0x2a1b: 'battery_level_state temperature_measurement temperature_type intermediate_temperature',
  0x2a1f: 'temperature_celsius temperature_fahrenheit measurement_interval boot_keyboard_input_report system_id',
  0x2a24: 'model_number_string serial_number_string firmware_revision_string hardware_revision_string',
  0x2a28: 'software_revision_string manufacturer_name_string ieee_11073-20601_regulatory_certification_data_list',
  0x2a2b: 'current_time magnetic_declination',
  0x2a2f: 'position_2d position_3d scan_refresh boot_keyboard_output_report boot_mouse_input_report',
  0x2a34: 'glucose_measurement_context blood_pressure_measurement intermediate_cuff_pressure heart_rate_measurement',
  0x2a38: 'body_sensor_location heart_rate_control_point removable service_required scientific_temperature_celsius',
  0x2a3d: 'string network_availability alert_status ringer_control_point ringer_setting alert_category_id_bit_mask',
  0x2a43: 'alert_category_id alert_notification_control_point unread_alert_status new_alert',
  0x2a47: 'supported_new_alert_category supported_unread_alert_category blood_pressure_feature hid_information',
  0x2a4b: 'report_map hid_control_point report protocol_mode scan_interval_window pnp_id glucose_feature',
  0x2a52: 'record_access_control_point rsc_measurement rsc_feature sc_control_point digital digital_output analog',
  0x2a59: 'analog_output aggregate csc_measurement csc_feature sensor_location plx_spot_check_measurement',
  0x2a5f: 'plx_continuous_measurement plx_features',
  0x2a62: 'pulse_oximetry_control_point cycling_power_measurement cycling_power_vector cycling_power_feature',
  0x2a66: 'cycling_power_control_point location_and_speed navigation position_quality ln_feature ln_control_point',
  0x2a6c: 'elevation pressure temperature humidity true_wind_speed true_wind_direction apparent_wind_speed',
  0x2a73: 'apparent_wind_direction gust_factor pollen_concentration uv_index irradiance rainfall wind_chill',
  0x2a7a: 'heat_index dew_point',
  0x2a7d: 'descriptor_value_changed aerobic_heart_rate_lower_limit aerobic_threshold age',
  0x2a81: 'anaerobic_heart_rate_lower_limit anaerobic_heart_rate_upper_limit anaerobic_threshold',
  0x2a84: 'aerobic_heart_rate_upper_limit date_of_birth date_of_threshold_assessment email_address',
  0x2a88: 'fat_burn_heart_rate_lower_limit fat_burn_heart_rate_upper_limit first_name five_zone_heart_rate_limits',
  0x2a8c: 'gender heart_rate_max height hip_circumference last_name maximum_recommended_heart_rate',
  0x2a92: 'resting_heart_rate sport_type_for_aerobic_and_anaerobic_thresholds three_zone_heart_rate_limits',
  0x2a95: 'two_zone_heart_rate_limit vo2_max waist_circumference weight database_change_increment user_index',
  0x2a9b: 'body_composition_feature body_composition_measurement weight_measurement weight_scale_feature',
  0x2a9f: 'user_control_point magnetic_flux_density_2D magnetic_flux_density_3D language barometric_pressure_trend',
  0x2aa4: 'bond_management_control_point bond_management_feature gap.central_address_resolution_support',
  0x2aa7: 'cgm_measurement cgm_feature cgm_status cgm_session_start_time cgm_session_run_time',
  0x2aac: 'cgm_specific_ops_control_point indoor_positioning_configuration latitude longitude',
  0x2ab0: 'local_north_coordinate local_east_coordinate.xml floor_number altitude uncertainty location_name uri',
  0x2ab7: 'http_headers http_status_code http_entity_body http_control_point https_security tds_control_point',
  0x2abd: 'ots_feature object_name object_type object_size object_first_created object_last_modified object_id',
  0x2ac4: 'object_properties object_action_control_point object_list_control_point object_list_filter',
  0x2ac8: 'object_changed resolvable_private_address_only',
  0x2acc: 'fitness_machine_feature treadmill_data cross_trainer_data step_climber_data stair_climber_data',
  0x2ad1: 'rower_data indoor_bike_data training_status supported_speed_range supported_inclination_range',
  0x2ad6: 'supported_resistance_level_range supported_heart_rate_range supported_power_range',
  0x2ad9: 'fitness_machine_control_point fitness_machine_status',
  0x2aed: 'date_utc',
});

export const DESCRIPTORS = numbered({
  0x2900: 'gatt.characteristic_extended_properties gatt.characteristic_user_description',
  0x2902: 'gatt.client_characteristic_configuration gatt.server_characteristic_configuration',
  0x2904: 'gatt.characteristic_presentation_format gatt.characteristic_aggregate_format valid_range',
  0x2907: 'external_report_reference report_reference number_of_digitals value_trigger_setting es_configuration',
  0x290c: 'es_measurement es_trigger_setting time_trigger_setting',
});

/** @param {Record<number, string>} runs */
function numbered(runs) {
  return new Map(
    Object.entries(runs).flatMap(([first, names]) => names.split(' ').map((name, i) => [name, Number(first) + i])),
  );
}
