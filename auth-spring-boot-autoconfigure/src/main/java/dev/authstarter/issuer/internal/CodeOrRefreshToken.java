package dev.authstarter.issuer.internal;

/**
 * An authorization code or a refresh token. Those of a session form one chain: the code
 * is generation 0, and redeeming a token gives the next generation.
 */
public record CodeOrRefreshToken(String sessionId, long generation, String value) {

	/** Whether the value hides the session's id, as it does for a third party. */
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
