package dev.authstarter.mfa.internal;

import io.nayuki.qrcodegen.QrCode;

/**
 * Draws QR codes for templates, so that no secret goes to another server or needs a
 * script.
 */
public final class QrCodes {

	/** Scanners need this many empty modules around the code. */
	private static final int MARGIN = 4;

	public Drawing draw(String text) {
		QrCode code = QrCode.encodeText(text, QrCode.Ecc.MEDIUM);
		StringBuilder path = new StringBuilder();
		for (int y = 0; y < code.size; y++) {
			for (int x = 0; x < code.size; x++) {
				if (code.getModule(x, y)) {
					path.append('M').append(x + MARGIN).append(' ').append(y + MARGIN).append("h1v1h-1z");
				}
			}
		}
		return new Drawing(code.size + 2 * MARGIN, path.toString());
	}

	/**
	 * A code as a square picture.
	 *
	 * @param path of an SVG whose side is that size
	 */
	public record Drawing(int size, String path) {
	}

}
