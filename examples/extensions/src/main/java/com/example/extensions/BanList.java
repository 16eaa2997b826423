package com.example.extensions;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import dev.authstarter.session.SessionInfo;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInPolicy;

import org.springframework.stereotype.Component;

/**
 * Keeps banned users out, however they sign in. A subject here is an email address. If
 * you need no list of your own, use {@code Accounts.block}.
 */
@Component
public class BanList implements SignInPolicy {

	private final Set<String> banned = ConcurrentHashMap.newKeySet();

	@Override
	public void admit(String subject) {
		if (this.banned.contains(subject)) {
			throw new SignInException("banned", "The account is on the ban list");
		}
	}

	@Override
	public void recheck(SessionInfo session, Optional<Identity> identity) {
		admit(session.subject());
	}

	/**
	 * Existing sessions end at their next renewal or refresh, or at once with
	 * {@code Sessions.revokeAll}.
	 */
	public void ban(String subject) {
		this.banned.add(subject);
	}

	public void lift(String subject) {
		this.banned.remove(subject);
	}

}
