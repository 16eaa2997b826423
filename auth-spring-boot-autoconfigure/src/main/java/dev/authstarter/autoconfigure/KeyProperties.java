package dev.authstarter.autoconfigure;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code auth.keys}.
 *
 * @param algorithm Signature algorithm of generated keys.
 * @param privateKey Private key to sign with, as PEM text or a file: location. Unset, one
 * is generated and kept in the store.
 */
public record KeyProperties(@DefaultValue("RS256") Algorithm algorithm, @Nullable String privateKey) {

	@Override
	public String toString() {
		return "KeyProperties[algorithm=" + this.algorithm + "]";
	}

	public enum Algorithm {

		RS256, ES256

	}

}
