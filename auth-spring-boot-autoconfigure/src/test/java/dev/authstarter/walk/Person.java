package dev.authstarter.walk;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.SoftPasskey;

/** What somebody knows and holds, and what has stopped being good. */
final class Person {

	final String name;

	private final String subject;

	String email;

	boolean blocked;

	/** How often all of their sessions have ended together. */
	int revocations;

	final List<SoftPasskey> passkeys = new ArrayList<>();

	final List<String> recoveryCodes = new ArrayList<>();

	/** By client and resource. */
	final Map<List<String>, Expectation> consents = new HashMap<>();

	final List<String> oldPasswords = new ArrayList<>();

	final List<SoftPasskey> oldPasskeys = new ArrayList<>();

	/** Spent and replaced codes, the newest first. */
	final List<Supplier<String>> oldCodes = new ArrayList<>();

	String password = "the first password";

	AuthenticatorApp app;

	Instant appLastUsed;

	boolean passkeyRequired;

	Person(String name, long round) {
		this.name = name;
		this.subject = "id-" + name + round;
		this.email = name + round + "@example.com";
	}

	String subject() {
		return this.subject;
	}

	boolean hasSecondFactor() {
		return this.app != null || this.passkeyRequired;
	}

	boolean hasOnlyOnePasskeyAsFactor() {
		return this.passkeyRequired && this.app == null && this.passkeys.size() == 1;
	}

	void replaceApp(AuthenticatorApp next, Instant now) {
		if (this.app != null) {
			this.oldCodes.add(0, this.app::code);
		}
		this.app = next;
		this.appLastUsed = now;
	}

	void replaceRecoveryCodes(List<String> codes) {
		this.recoveryCodes.stream().findFirst().ifPresent((old) -> this.oldCodes.add(0, () -> old));
		this.recoveryCodes.clear();
		this.recoveryCodes.addAll(codes);
	}

	Expectation consentsTo(Client client, String resource) {
		return this.consents.getOrDefault(List.of(client.id(), resource), Expectation.NO);
	}

	@Override
	public String toString() {
		return this.name;
	}

}
