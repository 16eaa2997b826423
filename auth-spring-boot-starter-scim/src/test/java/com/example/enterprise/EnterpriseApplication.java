package com.example.enterprise;

import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
class EnterpriseApplication {

}
