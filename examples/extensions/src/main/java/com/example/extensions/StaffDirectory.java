package com.example.extensions;

import java.util.Map;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.crypto.password.PasswordEncoder;

/**
 * @param pins each member of staff's encoded PIN, by name
 */
@ConfigurationProperties("staff")
record StaffDirectory(Map<String, String> pins) {

	private static final PasswordEncoder ENCODER = PasswordEncoderFactories.createDelegatingPasswordEncoder();

	/**
	 * An unknown name costs a comparison too, which prevents account enumeration by
	 * timing.
	 */
	boolean verify(String name, String pin) {
		String anyPin = this.pins.values().iterator().next();
		return ENCODER.matches(pin, this.pins.getOrDefault(name, anyPin)) && this.pins.containsKey(name);
	}

}
