package com.example;

import java.io.IOException;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

@RestController
class NewsController {

	@GetMapping("/news")
	SseEmitter news() throws IOException {
		SseEmitter emitter = new SseEmitter(0L);
		emitter.send(SseEmitter.event().reconnectTime(500).data("Welcome"));
		return emitter;
	}

}
