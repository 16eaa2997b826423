package dev.authstarter.session.internal;

import java.time.DayOfWeek;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Optional;

import dev.authstarter.session.IdentitySession;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class ImmutabilityTests {

	@ParameterizedTest
	@ValueSource(classes = { IdentitySession.class, Plain.class, Nested.class, Chain.class })
	void recordOfValuesIsImmutable(Class<?> type) {
		assertThat(Immutability.isDeep(type)).isTrue();
	}

	@ParameterizedTest
	@ValueSource(classes = { WithList.class, WithArray.class, WithDate.class, WithObject.class, WithVariable.class,
			WithWildcard.class, ListFarDown.class, ChainWithList.class })
	void anythingElseIsNot(Class<?> type) {
		assertThat(Immutability.isDeep(type)).isFalse();
	}

	record Plain(String id, int age, Instant since, DayOfWeek day) {
	}

	record Nested(Plain plain, Optional<Plain> other) {
	}

	record Chain(String id, Optional<Chain> actingFor) {
	}

	record WithList(List<String> roles) {
	}

	record WithArray(byte[] bytes) {
	}

	record WithDate(Date since) {
	}

	record WithObject(Object any) {
	}

	record WithVariable<T>(T value) {
	}

	record WithWildcard(Optional<?> value) {
	}

	record ListFarDown(Plain plain, Optional<WithList> inner) {
	}

	record ChainWithList(Optional<ChainWithList> next, List<String> roles) {
	}

}
