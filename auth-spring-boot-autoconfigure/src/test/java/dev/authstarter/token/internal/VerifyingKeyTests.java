package dev.authstarter.token.internal;

import java.util.List;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.OctetSequenceKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class VerifyingKeyTests {

	private static VerifyingKey named(String id) throws JOSEException {
		return VerifyingKey.of(new ECKeyGenerator(Curve.P_256).keyID(id).generate().toPublicJWK()).orElseThrow();
	}

	@Test
	void weakSharedOrUnusualKeyIsNotUsed() throws JOSEException {
		assertThat(VerifyingKey.of(new RSAKeyGenerator(1024, true).generate().toPublicJWK())).isEmpty();
		assertThat(VerifyingKey.of(new ECKeyGenerator(Curve.P_384).generate().toPublicJWK())).isEmpty();
		assertThat(VerifyingKey.of(new OctetSequenceKeyGenerator(256).generate())).isEmpty();
	}

	@Test
	void newKeyUnderAnOldIdIsAnotherKey() throws JOSEException {
		assertThat(named("a").isSameAs(named("a"))).isFalse();
	}

	@Test
	void configuredKeyIsFoundOnlyByItsOwnId() {
		SigningKey key = SigningKey.generate(JWSAlgorithm.ES256);

		assertThat(new ConfiguredKey(key, List::of).find(key.id())).isPresent();
		assertThat(new ConfiguredKey(key, List::of).find("other")).isEmpty();
	}

}
