package dev.authstarter.benchmarks.app;

import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;

@SessionType("user")
public record User(@SessionSubject String id, String email) {

	public static User of(String id) {
		return new User(id, id + "@example.com");
	}

}
