variable "name" {
  type = string
}

variable "retention_seconds" {
  type = number
}

resource "aws_sqs_queue" "this" {
  name                      = var.name
  message_retention_seconds = var.retention_seconds
  sqs_managed_sse_enabled   = true
}

output "arn" {
  value = aws_sqs_queue.this.arn
}
