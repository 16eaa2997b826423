package com.example.extensions;

import java.util.List;
import java.util.Locale;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.RateLimiter;

import org.springframework.stereotype.Component;

/** Signs staff in with a name and a PIN, under the same rate limits as a password. */
@Component
record StaffProvider(StaffDirectory directory) implements Provider {

	@Override
	public String name() {
		return "staff";
	}

	@Override
	public Outcome authorize(Flow flow) {
		Outcome.Page page = Outcome.page("staff");
		if (!flow.posted()) {
			return page;
		}
		String name = flow.field("username").orElse("").strip().toLowerCase(Locale.ROOT);
		RateLimiter.Permit attempt = flow.rateLimiter().guess(name);
		if (!this.directory.verify(name, flow.field("password").orElse(""))) {
			return page.error("invalid_pin");
		}
		attempt.refund();
		Identity identity = Identity.withSubject(name).provenEmail(name + "@example.com").build();
		return Outcome.finish(identity, List.of("pin"), null);
	}

}
