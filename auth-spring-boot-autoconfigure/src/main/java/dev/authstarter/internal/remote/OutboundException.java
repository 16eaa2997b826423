package dev.authstarter.internal.remote;

/** An outbound call got no usable response. The message contains no secret. */
public final class OutboundException extends RuntimeException {

	private final boolean rejected;

	public OutboundException(String message) {
		this(message, false);
	}

	private OutboundException(String message, boolean rejected) {
		super(message);
		this.rejected = rejected;
	}

	static OutboundException rejected(String message) {
		return new OutboundException(message, true);
	}

	/**
	 * Whether a concurrency limit or an open circuit rejected the call. The calls that
	 * caused this have logged the reason.
	 */
	public boolean isRejected() {
		return this.rejected;
	}

}
