package dev.authstarter.issuer.internal.token;

/**
 * An authorization code or a refresh token that we made. A session's tickets form one
 * chain: the code is generation 0, and spending a ticket gives the next.
 */
public record CodeOrRefreshToken(String sessionId, long generation, String value) {

	/** Whether it hides its session's id, as a third party's does. */
	public boolean isPairwise() {
		return !this.value.startsWith(this.sessionId + ".");
	}

	public boolean isCode() {
		return this.generation == 0;
	}

	@Override
	public String toString() {
		return "CodeOrRefreshToken[" + this.sessionId + ", " + this.generation + "]";
	}
}
