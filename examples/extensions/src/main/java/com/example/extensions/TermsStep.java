package com.example.extensions;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.PendingSignIn;
import dev.authstarter.signin.SignInStep;

import org.springframework.stereotype.Component;

/** Has every user accept the current terms of service before they get a session. */
@Component
public class TermsStep implements SignInStep {

	private final Map<String, Integer> acceptedVersions = new ConcurrentHashMap<>();

	private final AtomicInteger currentVersion = new AtomicInteger(1);

	@Override
	public String name() {
		return "terms";
	}

	@Override
	public boolean required(PendingSignIn signIn) {
		return acceptedVersion(signIn.subject()) < this.currentVersion.get();
	}

	@Override
	public Outcome serve(PendingSignIn signIn, Flow flow) {
		int version = this.currentVersion.get();
		Outcome.Page page = Outcome.page("terms").with("version", version);
		if (!flow.posted()) {
			return page;
		}
		if (!flow.field("version").equals(Optional.of(Integer.toString(version)))) {
			return page.error("terms_not_accepted");
		}
		this.acceptedVersions.put(signIn.subject(), version);
		return Outcome.proceed();
	}

	/** Zero for a user who has accepted none. */
	public int acceptedVersion(String subject) {
		return this.acceptedVersions.getOrDefault(subject, 0);
	}

	/** Everybody has to accept again at their next sign-in. */
	public int publishNewVersion() {
		return this.currentVersion.incrementAndGet();
	}

}
