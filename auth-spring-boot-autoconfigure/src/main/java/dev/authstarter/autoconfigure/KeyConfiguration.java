package dev.authstarter.autoconfigure;

import com.nimbusds.jose.JWSAlgorithm;
import dev.authstarter.internal.Site;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.ConfiguredKey;
import dev.authstarter.token.internal.Keys;
import dev.authstarter.token.internal.PemKeys;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.token.internal.SigningKey;
import dev.authstarter.token.internal.StoredKeys;
import dev.authstarter.web.internal.KeySetRoute;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.StringUtils;

/** The application's own keys. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnOwnSessions.class)
final class KeyConfiguration {

	@Bean
	Keys authKeys(AuthProperties properties, AuthStore store, StoreMode mode) {
		String pem = properties.keys().privateKey();
		if (StringUtils.hasText(pem)) {
			return new ConfiguredKey(new SigningKey(PemKeys.read(pem, "auth.keys.private-key")));
		}
		Settings.require(!mode.stateless(), "auth.store.type is 'none', so there is nowhere to keep a generated key.",
				"Set auth.keys.private-key. Make one with: openssl genpkey -algorithm RSA -pkeyopt rsa_keygen_bits:2048");
		return new StoredKeys(store, JWSAlgorithm.parse(properties.keys().algorithm().name()));
	}

	@Bean
	Sealer authSealer(Keys keys) {
		return new Sealer(keys::rootSecret);
	}

	@Bean
	KeySetRoute authKeySetRoute(Site site, Keys keys) {
		return new KeySetRoute(site, keys);
	}

}
